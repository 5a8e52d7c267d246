{{ config(materialized='cached_view') }}

select
    measure_id,
    date,
    unnest(components, recursive := true)  -- noqa: AL03
from {{ ref('int_hellinger_windows') }}
