{{ config(materialized='cached_view', event_time='date') }}

select
    underlying,
    date,
    expiry,
    settlement,
    strike,
    if(is_call, 'call', 'put') as option_type,
    calendar_days,
    strike / forward as moneyness,
    implied_volatility,
    if(implied_volatility is null, 'price_out_of_bounds', 'ok') as status
from {{ ref('est_implied_volatilities') }}
