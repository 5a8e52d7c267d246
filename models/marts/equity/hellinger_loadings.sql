{{ config(materialized='cached_view', event_time='date') }}

with assets as (
    select
        measure_id,
        date,
        unnest(assets, max_depth := 2)  -- noqa: AL03
    from {{ ref('int_hellinger_windows') }}
)

select
    measure_id,
    date,
    generate_subscripts(loadings, 1)::integer as component,
    asset,
    unnest(loadings) as loading
from assets
