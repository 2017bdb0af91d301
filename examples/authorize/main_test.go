package main

import (
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestThePolicyDecidesEachRequestAlone(t *testing.T) {
	pool, err := loadPolicy(t.Context())
	require.NoError(t, err)
	handler := newHandler(pool)
	for _, c := range []struct{ user, method, document, want string }{
		{"ann", "PUT", "roadmap", "allowed: owner\n"},
		{"eve", "PUT", "roadmap", "forbidden\n"},
		{"eve", "GET", "roadmap", "allowed: published\n"},
		{"bob", "GET", "payroll", "allowed: auditor\n"},
		{"bob", "PUT", "payroll", "forbidden\n"},
		{"carol) ; true, (X", "PUT", "payroll", "forbidden\n"},
	} {
		request, response := httptest.NewRequest(c.method, "/documents/"+c.document, nil), httptest.NewRecorder()
		request.Header.Set("X-User", c.user)
		handler.ServeHTTP(response, request)
		assert.Equal(t, c.want, response.Body.String(), "%+v", c)
	}
	require.NoError(t, pool.Close())
}
