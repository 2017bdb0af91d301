package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The predicates that the kernel calls.
var MainPred, UnifyPred, undefinedPred, bodyPred, CutPred layout.Ptr[layout.Pred]

func init() {
	MainPred, UnifyPred = process.SystemPred("$main", 0), process.SystemPred("=", 2)
	undefinedPred, bodyPred, CutPred = process.SystemPred("$undefined", 1), process.SystemPred("$run_body", 3), process.SystemPred("$cut", 1)
	process.DefineControl("$yield", 0, yield)
	vm.Define2("=", unify)
	vm.Define0("true", succeed)
	vm.Define0("otherwise", succeed)
	vm.Define0("fail", fail)
	vm.Define0("false", fail)
	vm.Define3("strip_module", stripModule)
}

func yield() Status { return process.Leave(process.Yielded, process.Proceed) }

// unify is =(?X, ?Y): X and Y are made the same term, with no occurs check.
func unify(a, b Word) bool { return vm.Unify(a, b) }

// succeed is true: always succeeds. Its other name is otherwise.
func succeed() bool { return true }

// fail is fail: never succeeds. Its other name is false.
func fail() bool { return false }

// stripModule is strip_module(+Term, -Module, -Plain): Term is Plain, qualified by Module or called from it.
func stripModule(t, module, plain Word) bool {
	inner, rest := vm.StripModule(vm.Context(), t)
	return vm.Unify(module, inner) && vm.Unify(plain, rest)
}
