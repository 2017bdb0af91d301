version: "2"
run:
  build-tags: [wasmtime]
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - intrange
    - nolintlint
    - testifylint
    - unconvert
    - usestdlibvars
formatters:
  enable:
    - gofmt
