{{ config(materialized='cached_view', event_time='date') }}

select
    asset_id,
    date,
    frequency,
    exp(log_return) - 1 as total_return,
    is_portfolio,
    is_simulated,
    if(status = 'ok' and log_return is null, 'no_earlier_close', status) as status
from {{ ref('int_risk_days') }}
