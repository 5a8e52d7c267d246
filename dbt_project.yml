name: tailhouse
profile: tailhouse
require-dbt-version: ">=1.11.0"

# tests/models holds dbt's unit tests. The wheel leaves them out.
model-paths: [models, python_models, tests/models]
test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  # Logging every statement costs a tenth of a small build. `--log-level-file debug` brings it back.
  log_level_file: info

on-run-start: "{{ tailhouse.start_build() }}"
on-run-end: "{{ tailhouse.finish_build(results) }}"

seeds:
  tailhouse:
    +schema: specs
    +full_refresh: true
    +fast: false
    +post-hook: "{{ tailhouse.load_seed() }}"

# The layers, in the order in which data flows. See docs/architecture.md.
models:
  tailhouse:
    +materialized: cached_table
    raw: {+schema: raw}
    staging: {+schema: staging}
    intermediate: {+schema: intermediate}
    calendar: {+schema: intermediate}
    credit: {+schema: estimates}
    equity: {+schema: estimates}
    market: {+schema: estimates}
    options: {+schema: estimates}
    portfolio: {+schema: estimates}
    quality: {+schema: estimates}
    volatility: {+schema: estimates}
    marts: &public
      +schema: main
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
    evidence:
      +schema: estimates
      intermediate: {+schema: intermediate}
      exposures: *public
      prediction: *public
      sorts: *public
    scorecard:
      +schema: estimates
      intermediate: {+schema: intermediate}
      results: *public
