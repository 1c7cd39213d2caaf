using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "main", worker = .worker),
    # The worker reaches loopback and nothing else.
    (name = "internet", network = (allow = ["local"])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);

const worker :Workerd.Worker = (
  modules = [
    (name = "worker.js", esModule = embed "dist/worker.js"),
    (name = "far-fetch.wasm", wasm = embed "dist/far-fetch.wasm"),
    (name = "core.wasm", wasm = embed "dist/core.wasm"),
  ],
  bindings = [
    (name = "API_ORIGIN", fromEnvironment = "API_ORIGIN"),
    (name = "OTHER_ORIGIN", fromEnvironment = "OTHER_ORIGIN"),
  ],
  compatibilityDate = "2026-01-01",
);
