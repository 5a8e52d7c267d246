{{ config(materialized='incremental_by_month', event_time='date') }}

with smiles as (
    select
        *,
        -- Beyond two of its own standard deviations, a quote says little about the money.
        abs(ln(moneyness)) / (implied_volatility * sqrt(calendar_days / 365)) as deviations
    from {{ recent(ref('int_implied_volatilities')) }}
    where implied_volatility is not null
),

neighbours as (
    select
        underlying,
        date,
        expiry,
        settlement,
        min(deviations) as least_deviations,
        {{ nearest_point('max', 'moneyness <= 1 and deviations <= 2') }} as nearest_put,
        {{ nearest_point('min', 'moneyness > 1 and deviations <= 2') }} as nearest_call,
        {{ nearest_point('max', 'moneyness <= 0.9') }} as below_90,
        {{ nearest_point('min', 'moneyness >= 0.9') }} as above_90
    from smiles
    group by all
),

volatilities as (
    select
        underlying,
        date,
        expiry,
        settlement,
        case
            when nearest_put.y + nearest_call.y is not null or least_deviations <= 0.5
                then {{ between_points(1, 'nearest_put', 'nearest_call') }}
        end as atm_volatility,
        case
            when below_90.y + above_90.y is not null then {{ between_points(0.9, 'below_90', 'above_90') }}
        end as volatility_90
    from neighbours
)

select
    underlying,
    date,
    expiry,
    settlement,
    forwards.trading_days,
    forwards.calendar_days,
    forwards.quote_count,
    forwards.spot_price as spot,
    forwards.rate,
    forwards.rate_source,
    forwards.forward,
    forwards.forward_source,
    volatilities.atm_volatility,
    volatilities.atm_volatility * sqrt(greatest(forwards.calendar_days, 0) / 365) as atm_deviation,
    volatilities.volatility_90,
    forwards.is_index,
    forwards.is_simulated,
    if(status = 'ok' and volatilities.atm_volatility is null, 'no_atm_volatility', forwards.status) as status
from {{ recent(ref('int_option_forwards')) }} as forwards
left join volatilities using (underlying, date, expiry, settlement)
order by date, underlying, expiry, settlement
