{{ config(materialized='cached_view', event_time='date') }}

with weights as (
    select
        portfolio_id,
        date,
        unnest(asset_ids) as asset_id,
        unnest(weights) as weight,
        is_simulated,
        unnest(statuses) as holding_status,
        status as portfolio_status
    from {{ ref('est_portfolio_days') }}
)

select
    portfolio_id,
    date,
    asset_id,
    weight,
    is_simulated,
    if(holding_status = 'ok' and weight is null, portfolio_status, holding_status) as status
from weights
