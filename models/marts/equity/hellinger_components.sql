{{ config(materialized='cached_view') }}

select
    measure_id,
    date,
    unnest(components, recursive := true)
from {{ ref('int_hellinger_windows') }}
