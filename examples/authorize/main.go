// Command authorize is an HTTP service that asks a Prolog policy whether to
// serve each request. It trusts the header X-User, as if a proxy had set it.
//
//	go run ./examples/authorize
//	curl -H 'X-User: ann' -X PUT localhost:8080/documents/roadmap
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"iter"
	"log"
	"net/http"
	"slices"
	"time"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

//go:embed policy.pl
var sources embed.FS

var roles = map[string][]string{"bob": {"engineer", "auditor"}}

func main() {
	pool, err := loadPolicy(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	server := http.Server{Addr: "localhost:8080", Handler: newHandler(pool), ReadHeaderTimeout: time.Second}
	log.Fatal(server.ListenAndServe())
}

func loadPolicy(ctx context.Context) (*host.Pool, error) {
	options := plwasm.Options{Host: host.Config{MemoryLimit: 32 << 20}}
	m, err := plwasm.Start(ctx, sources, []string{"policy.pl"}, options)
	if err != nil {
		return nil, err
	}
	defer func() { _ = m.Close() }()
	if err := m.Register("role", func(user string) iter.Seq[string] { return slices.Values(roles[user]) }); err != nil {
		return nil, err
	}
	return host.NewPool(ctx, m)
}

func newHandler(pool *host.Pool) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("/documents/{name}", func(w http.ResponseWriter, r *http.Request) {
		switch reason, err := decide(pool, r); {
		case errors.Is(err, host.ErrFailed):
			http.Error(w, "forbidden", http.StatusForbidden)
		case err != nil:
			log.Print(err)
			http.Error(w, "the policy gave no answer", http.StatusInternalServerError)
		default:
			_, _ = fmt.Fprintln(w, "allowed:", reason)
		}
	})
	return mux
}

// decide gives the request a machine of its own, so its facts reach no other.
func decide(pool *host.Pool, r *http.Request) (reason string, err error) {
	ctx, cancel := context.WithTimeout(r.Context(), time.Second)
	defer cancel()
	m, err := pool.Get(ctx)
	if err != nil {
		return "", err
	}
	defer func() { _ = m.Close() }()
	if err := errors.Join(m.Assert(ctx, "user", r.Header.Get("X-User")), m.Assert(ctx, "method", r.Method)); err != nil {
		return "", err
	}
	solution, err := m.Once(ctx, "allowed(Document, Reason)", host.Vars{"Document": r.PathValue("name")})
	if err != nil {
		return "", err
	}
	var verdict struct{ Reason string }
	err = solution.Scan(&verdict)
	return verdict.Reason, err
}
