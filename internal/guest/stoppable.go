package guest

import "context"

// Stoppable returns the outcome of work, or the error of ctx as soon as that ends. Work then goes on in
// the background until it next looks at ctx, and a result that it still gives goes to discard, if not nil.
func Stoppable[T any](ctx context.Context, work func() (T, error), discard func(T)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome)
	go func() {
		result, err := work()
		select {
		case done <- outcome{result, err}:
		case <-ctx.Done():
			if err == nil && discard != nil {
				discard(result)
			}
		}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
