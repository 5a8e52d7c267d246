{{ config(materialized='cached_view') }}

select
    underlying,
    date,
    preference,
    path,
    quoted_at,
    quote_count,
    priced_share,
    status
from {{ ref('int_option_snapshots') }}
