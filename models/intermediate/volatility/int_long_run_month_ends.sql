{{ config(event_time='as_of_date') }}

select
    asset_id,
    as_of_date
from {{ ref('int_volatility_requests') }}
where
    analysis = 'real_time' and model = 'tarch' and innovations = 'bootstrap'
    and list_contains(horizon_days, 252) and tail_probability = 0.01
order by all
