package translate

import (
	_ "embed"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	memPath     = "github.com/plwasm/plwasm/internal/wasmgen/mem"
	supportPath = "support"
)

//go:embed support/support.go
var supportSource string

// standardPackages are those of Go's library that lie within the subset.
var standardPackages = []string{"cmp", "math", "math/bits", "unicode", "unicode/utf16", "unicode/utf8"}

// source is a set of type-checked packages.
type source struct {
	fset      *token.FileSet
	info      types.Info
	packages  []*sourcePackage // each after those that it imports
	requested []*sourcePackage
	support   *sourcePackage
	refusals  Refusals

	context               build.Context
	byDir                 map[string]*sourcePackage
	moduleDir, modulePath string
}

type sourcePackage struct {
	types     *types.Package
	files     []*ast.File
	initOrder []*types.Initializer
	standard  bool
}

func load(dirs ...string) (*source, error) {
	s := &source{fset: token.NewFileSet(), byDir: map[string]*sourcePackage{}, info: types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Instances:  map[*ast.Ident]types.Instance{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}}
	if err := s.findGo(); err != nil {
		return nil, err
	}
	s.support = s.check(supportPath, []*ast.File{s.parse("support.go", supportSource)})
	for _, dir := range dirs {
		dir, err := filepath.Abs(dir)
		if err != nil {
			return nil, err
		}
		path, err := s.findModule(dir)
		if err != nil {
			return nil, err
		}
		pkg, err := s.loadDir(path, dir)
		if err != nil {
			return nil, err
		}
		s.requested = append(s.requested, pkg)
	}
	return s, s.refusals.err()
}

// findGo locates the standard library, and picks a 32-bit target for which it has no assembly.
func (s *source) findGo() error {
	s.context = build.Default
	s.context.GOOS, s.context.GOARCH, s.context.CgoEnabled = "linux", "mipsle", false
	if s.context.GOROOT != "" {
		return nil
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return fmt.Errorf("finding Go's standard library: %w", err)
	}
	s.context.GOROOT = strings.TrimSpace(string(root))
	return nil
}

var moduleLine = regexp.MustCompile(`(?m)^module\s+"?([^\s"]+)`)

// findModule notes the module that holds dir, and returns dir's import path.
func (s *source) findModule(dir string) (string, error) {
	for root := dir; ; root = filepath.Dir(root) {
		text, err := os.ReadFile(filepath.Join(root, "go.mod"))
		if match := moduleLine.FindSubmatch(text); err == nil && match != nil {
			s.moduleDir, s.modulePath = root, string(match[1])
			return s.modulePath + filepath.ToSlash(strings.TrimPrefix(dir, root)), nil
		}
		if root == filepath.Dir(root) {
			return "", fmt.Errorf("%s is not in a Go module", dir)
		}
	}
}

// Import implements types.Importer.
func (s *source) Import(path string) (*types.Package, error) {
	var dir string
	switch {
	case path == "unsafe":
		return types.Unsafe, nil
	case slices.Contains(standardPackages, path):
		dir = filepath.Join(s.context.GOROOT, "src", path)
	case strings.HasPrefix(path+"/", s.modulePath+"/"):
		dir = filepath.Join(s.moduleDir, strings.TrimPrefix(path, s.modulePath))
	default:
		return nil, fmt.Errorf("the subset has only this module, unsafe, %s", strings.Join(standardPackages, ", "))
	}
	pkg, err := s.loadDir(path, dir)
	if err != nil {
		return nil, err
	}
	return pkg.types, nil
}

func (s *source) loadDir(path, dir string) (*sourcePackage, error) {
	if pkg, seen := s.byDir[dir]; seen {
		if pkg == nil {
			return nil, errors.New("import cycle")
		}
		return pkg, nil
	}
	listing, err := s.context.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	names := listing.GoFiles
	if path == memPath {
		names = []string{"mem.go"} // the rest serves native runs
	}
	var files []*ast.File
	for _, name := range names {
		if file := s.parse(filepath.Join(dir, name), nil); file != nil {
			files = append(files, file)
		}
	}
	s.byDir[dir] = nil
	s.byDir[dir] = s.check(path, files)
	return s.byDir[dir], nil
}

func (s *source) parse(name string, text any) *ast.File {
	file, err := parser.ParseFile(s.fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	var faults scanner.ErrorList
	if errors.As(err, &faults) {
		for _, fault := range faults {
			s.refusals = append(s.refusals, Refusal{fault.Pos, fault.Msg})
		}
	} else if err != nil {
		s.refusals = append(s.refusals, Refusal{token.Position{Filename: name}, err.Error()})
	}
	return file
}

func (s *source) check(path string, files []*ast.File) *sourcePackage {
	config := types.Config{Importer: s, Sizes: sizes{}, IgnoreFuncBodies: path == memPath, Error: func(err error) {
		var fault types.Error
		if errors.As(err, &fault) {
			s.refuse(fault.Pos, fault.Msg)
		}
	}}
	info := s.info // shares the maps
	// Every error has gone to config.Error.
	checked, _ := config.Check(path, s.fset, files, &info)
	pkg := &sourcePackage{checked, files, info.InitOrder, slices.Contains(standardPackages, path)}
	s.packages = append(s.packages, pkg)
	return pkg
}

func (s *source) refuse(pos token.Pos, reason string) {
	s.refusals = append(s.refusals, Refusal{s.fset.Position(pos), reason})
}
