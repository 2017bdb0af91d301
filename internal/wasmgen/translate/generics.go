package translate

import (
	"go/types"
	"slices"
)

// bindings gives the type arguments of one instance of a generic function.
type bindings map[*types.TypeParam]types.Type

func bind(sig *types.Signature, args []types.Type) bindings {
	params := sig.TypeParams()
	if params == nil {
		params = sig.RecvTypeParams()
	}
	bound := bindings{}
	for i, arg := range args {
		bound[params.At(i)] = arg
	}
	return bound
}

// receiverArgs returns the type arguments of the type that declares a method.
func receiverArgs(method *types.Func) []types.Type {
	receiver := types.Unalias(method.Signature().Recv().Type())
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	named, ok := receiver.(*types.Named)
	if !ok || types.IsInterface(named) {
		refuse("interfaces are outside the subset")
	}
	return slices.Collect(named.TypeArgs().Types())
}

// substitute replaces the type parameters in typ.
func (t *translator) substitute(typ types.Type, bound bindings) types.Type {
	if len(bound) == 0 {
		return typ
	}
	switch u := types.Unalias(typ).(type) {
	case *types.TypeParam:
		return bound[u]
	case *types.Pointer:
		return types.NewPointer(t.substitute(u.Elem(), bound))
	case *types.Slice:
		return types.NewSlice(t.substitute(u.Elem(), bound))
	case *types.Array:
		return types.NewArray(t.substitute(u.Elem(), bound), u.Len())
	case *types.Struct:
		return types.NewStruct(t.substituteVars(fieldsOf(u), bound), nil)
	case *types.Tuple:
		return t.substituteTuple(u, bound)
	case *types.Signature:
		params, results := t.substituteTuple(u.Params(), bound), t.substituteTuple(u.Results(), bound)
		return types.NewSignatureType(nil, nil, nil, params, results, u.Variadic())
	case *types.Named:
		if u.TypeArgs().Len() == 0 {
			return u
		}
		instance, err := types.Instantiate(t.typeContext, u.Origin(), t.substituteList(u.TypeArgs(), bound), false)
		if err != nil {
			refuse("%v", err)
		}
		return instance
	}
	return typ
}

func (t *translator) substituteList(list *types.TypeList, bound bindings) []types.Type {
	var result []types.Type
	for typ := range list.Types() {
		result = append(result, t.substitute(typ, bound))
	}
	return result
}

func (t *translator) substituteTuple(tuple *types.Tuple, bound bindings) *types.Tuple {
	return types.NewTuple(t.substituteVars(slices.Collect(tuple.Variables()), bound)...)
}

func (t *translator) substituteVars(vars []*types.Var, bound bindings) []*types.Var {
	for i, v := range vars {
		vars[i] = types.NewField(v.Pos(), v.Pkg(), v.Name(), t.substitute(v.Type(), bound), v.Embedded())
	}
	return vars
}
