{{ config(materialized='cached_view', event_time='date') }}

select
    *,
    false as is_portfolio
from {{ ref('int_asset_days') }}
union all by name
select
    portfolio_id as asset_id,
    frequency,
    date,
    status,
    log_return,
    is_simulated,
    true as is_portfolio
from {{ ref('est_portfolio_days') }}
