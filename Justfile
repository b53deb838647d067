# Replay every built-in dataset, check the claims, and write reports/index.html
replay *arguments:
    cargo run --quiet -- replay {{ arguments }}

# All tests, the golden regression among them
test:
    cargo test --workspace

# The engine's tests alone, which build without polars
test-engine *filter:
    cargo test -p trainsheet-engine {{ filter }}

# Rewrite golden/snapshots from what the engine does now
bless:
    cargo run --quiet -- bless

# The criterion benchmarks of the engine
bench:
    cargo bench -p trainsheet-engine --bench cycle

# Formatting and lints
lint:
    cargo fmt --all --check
    cargo clippy --workspace --all-targets -- -D warnings
    shellcheck .ci/run
