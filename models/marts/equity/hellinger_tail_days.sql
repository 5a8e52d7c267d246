{{ config(materialized='cached_view', event_time='date') }}

select
    measure_id,
    date,
    unnest(tail_days, recursive := true)  -- noqa: AL03
from {{ ref('int_hellinger_windows') }}
