package host_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"os"
	"strings"
	"testing/fstest"
	"time"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

func Example() {
	ctx := context.Background()
	rules := fstest.MapFS{"policy.pl": {Data: []byte(`
		allowed(User, read) :- employee(User).
		allowed(ann, write).
		employee(ann). employee(bob).
	`)}}
	wasm := must(plwasm.Build(ctx, rules, []string{"policy.pl"}, plwasm.Options{}))

	program := must(host.Load(ctx, wasm))
	defer func() { check(program.Close()) }()
	m := must(program.New(ctx, host.Config{MemoryLimit: 64 << 20}))
	defer func() { check(m.Close()) }()

	for solution, err := range m.Query(ctx, "allowed(User, Action)", host.Vars{"User": "ann"}) {
		check(err)
		var row struct{ Action string }
		check(solution.Scan(&row))
		fmt.Println(row.Action)
	}
	// Output:
	// read
	// write
}

func ExampleLoad() {
	_, err := host.Load(context.Background(), []byte("hello"), host.WithCache(os.TempDir()), host.WithEnforcedStops())
	fmt.Println(err)
	// Output: not a plwasm module that can be run: it does not start as WebAssembly does
}

func ExampleProgram_Run() {
	// A program with no entry goal is a top level.
	config := host.Config{Stdin: strings.NewReader("halt(3).\n")}
	fmt.Println(bareProgram().Run(context.Background(), config))
	// Output: 3 <nil>
}

func ExampleConfig() {
	m := must(bareProgram().New(context.Background(), host.Config{
		Stdout: os.Stdout,
		Mounts: []host.Mount{{At: "/data", FS: fstest.MapFS{"motto": {Data: []byte("festina lente")}}}},
	}))
	defer func() { check(m.Close()) }()
	must(m.Once(context.Background(), "read_file_to_string('/data/motto', Text, []), writeln(Text)", nil))
	// Output: festina lente
}

func ExampleMachine_Query() {
	m := mustStart("tide(low). tide(high).")
	defer func() { check(m.Close()) }()
	for solution, err := range m.Query(context.Background(), "tide(T)", nil) {
		fmt.Println(solution, err)
	}
	// Output:
	// T = low <nil>
	// T = high <nil>
}

func ExampleMachine_Once() {
	m := mustStart("")
	defer func() { check(m.Close()) }()
	ctx := context.Background()

	fmt.Println(m.Once(ctx, "X is 6*N", host.Vars{"N": 7}))

	_, err := m.Once(ctx, "1 > 2", nil)
	fmt.Println(errors.Is(err, host.ErrFailed))

	_, err = m.Once(ctx, "throw(oops(1))", nil)
	if exception, ok := errors.AsType[*host.Exception](err); ok {
		fmt.Println(exception.Term)
	}

	ctx, cancel := context.WithTimeout(ctx, 10*time.Millisecond)
	defer cancel()
	_, err = m.Once(ctx, "repeat, fail", nil)
	fmt.Println(err)
	// Output:
	// X = 42, N = 7 <nil>
	// true
	// oops(1)
	// context deadline exceeded
}

func ExampleMachine_Consult() {
	m := mustStart("")
	defer func() { check(m.Close()) }()
	err := m.Consult(context.Background(), "extra.pl", strings.NewReader("fine.\nbroken(.\n"))
	if problems, ok := errors.AsType[*host.LoadError](err); ok {
		d := problems.Diagnostics[0]
		fmt.Println(d.Severity, d.File, d.Line)
	}
	// Output: error extra.pl 2
}

func ExampleMachine_Assert() {
	type Address struct {
		City string
		Zip  int
	}
	m := mustStart("")
	defer func() { check(m.Close()) }()
	check(m.Assert(context.Background(), "lives", "ann", Address{"Oslo", 150}))
	fmt.Println(m.Once(context.Background(), "lives(ann, Where)", nil))
	// Output: Where = address('Oslo',150) <nil>
}

func ExampleMachine_Register() {
	m := mustStart(":- foreign(stock(+atom, -integer)).")
	defer func() { check(m.Close()) }()
	check(m.Register("stock", func(item string) (int, error) {
		if item != "nails" {
			return 0, host.ErrFailed
		}
		return 120, nil
	}))
	check(m.Register("word", func(text string) iter.Seq[string] { return strings.FieldsSeq(text) }))
	fmt.Println(m.Once(context.Background(), "word('bolts nails glue', Item), stock(Item, Count)", nil))
	// Output: Item = nails, Count = 120 <nil>
}

func ExampleCaller() {
	m := mustStart("price(tea, 3).")
	defer func() { check(m.Close()) }()
	check(m.Register("label", func(ctx context.Context, item string) (string, error) {
		solution, err := host.Caller(ctx).Once(ctx, "price(Item, Price)", host.Vars{"Item": item})
		return fmt.Sprint(item, " at ", solution.Get("Price")), err
	}))
	fmt.Println(m.Once(context.Background(), "label(tea, Label)", nil))
	// Output: Label = 'tea at 3' <nil>
}

func ExampleMachine_Post() {
	m := mustStart(":- dynamic(done/1).")
	defer func() { check(m.Close()) }()
	time.AfterFunc(10*time.Millisecond, func() { check(m.Post(term.New("assertz", term.New("done", term.Int(1))))) })
	fmt.Println(m.Once(context.Background(), "repeat, done(X)", nil))
	// Output: X = 1 <nil>
}

func ExampleMachine_Clone() {
	ctx := context.Background()
	m := mustStart(":- dynamic(seen/1). seen(both).")
	defer func() { check(m.Close()) }()
	twin := must(m.Clone(ctx))
	defer func() { check(twin.Close()) }()
	check(twin.Assert(ctx, "seen", "twin"))
	fmt.Println(m.Once(ctx, "findall(_X, seen(_X), Seen)", nil))
	fmt.Println(twin.Once(ctx, "findall(_X, seen(_X), Seen)", nil))
	// Output:
	// Seen = [both] <nil>
	// Seen = [both,twin] <nil>
}

func ExamplePool() {
	ctx := context.Background()
	prepared := mustStart(":- dynamic(visitor/1).")
	pool := must(host.NewPool(ctx, prepared))
	defer func() { check(pool.Close()) }()
	check(prepared.Close())

	for _, name := range []string{"ann", "bob"} {
		m := must(pool.Get(ctx))
		check(m.Assert(ctx, "visitor", name))
		fmt.Println(m.Once(ctx, "findall(_V, visitor(_V), Visitors)", nil))
		check(m.Close())
	}
	// Output:
	// Visitors = [ann] <nil>
	// Visitors = [bob] <nil>
}

func ExampleSolution() {
	m := mustStart("")
	defer func() { check(m.Close()) }()
	solution := must(m.Once(context.Background(), `Sizes = [1, 1.0], Note = f("hi", _)`, nil))
	for name, value := range solution.All() {
		fmt.Println(name, value)
	}
	fmt.Printf("%s\n", must(json.Marshal(solution)))
	fmt.Println(solution.Scan(&struct{ Sizes []int }{}))
	// Output:
	// Sizes [1,1.0]
	// Note f("hi",_0)
	// {"Sizes":[1,1.0],"Note":{"functor":"f","args":["hi",{"var":"_0"}]}}
	// variable Sizes: the float 1.0 does not fit the Go type int
}

func ExampleToTerm() {
	type point struct {
		_    struct{} `prolog:"at"`
		X, Y int
	}
	t := must(host.ToTerm(map[string]point{"b": {X: 3, Y: 4}, "a": {}}))
	var back map[string]point
	check(host.FromTerm(t, &back))
	fmt.Println(t, back["b"].Y)
	// Output: ['-'(a,at(0,0)),'-'(b,at(3,4))] 4
}
