{{ config(materialized='cached_view') }}

select
    measure_id,
    date,
    unnest(tail_days, recursive := true)  -- noqa: AL03
from {{ ref('int_hellinger_windows') }}
