package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm/internal/playground"
)

type playgroundCommand struct{ address, export string }

func newPlaygroundCommand() *cobra.Command {
	var c playgroundCommand
	cmd := &cobra.Command{
		Use:   "playground [flags]",
		Short: "Serve the browser playground, or export it as a static site",
		Long: "The playground is an editor, a top level, a debugger and the compiler in one page.\n" +
			"All of it runs in the browser: the server only hands out files.",
		Example: "  plwasm playground\n  plwasm playground --export site",
		Args:    cobra.NoArgs,
		RunE:    c.run,
	}
	cmd.Flags().StringVar(&c.address, "addr", "127.0.0.1:8080", "listen on `[HOST:]PORT`; port 0 takes any that is free")
	cmd.Flags().StringVar(&c.export, "export", "", "write the site into `DIR`, and do not serve it")
	cmd.MarkFlagsMutuallyExclusive("addr", "export")
	return cmd
}

func (c *playgroundCommand) run(cmd *cobra.Command, _ []string) error {
	site, err := playground.New()
	switch {
	case err != nil:
		return err
	case !cmd.Flags().Changed("export"):
		return c.serve(cmd, site)
	case c.export == "":
		return errors.New("--export needs the name of a folder")
	}
	return site.Export(c.export)
}

func (c *playgroundCommand) serve(cmd *cobra.Command, site playground.Site) error {
	listener, err := net.Listen("tcp", onLoopbackUnlessNamed(c.address))
	if err != nil && !cmd.Flags().Changed("addr") {
		listener, err = net.Listen("tcp", onLoopbackUnlessNamed("0"))
	}
	if err != nil {
		return fmt.Errorf("%w (choose another --addr)", err)
	}
	server := &http.Server{Handler: site.Handler(), ReadHeaderTimeout: 10 * time.Second}
	ctx, restore := signal.NotifyContext(cmd.Context(), os.Interrupt)
	defer restore()
	context.AfterFunc(ctx, func() { _ = server.Close() })
	_, _ = fmt.Fprintf(cmd.OutOrStdout(), "The playground is at http://%s/ (Ctrl-C ends it)\n", listener.Addr())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// onLoopbackUnlessNamed keeps a bare port from opening the server to the network.
func onLoopbackUnlessNamed(address string) string {
	if port := strings.TrimPrefix(address, ":"); !strings.Contains(port, ":") {
		return "127.0.0.1:" + port
	}
	return address
}
