{{ config(materialized='incremental_by_month', event_time='as_of_date') }}

with days as (
    select
        asset_id,
        model,
        as_of_date,
        generate_subscripts(residuals, 1) as day_number,
        unnest(volatilities[:-2]) as volatility,
        unnest(volatilities[2:]) as next_volatility,
        unnest(residuals) as standardized_residual
    from {{ recent(ref('est_volatility_fits'), 'as_of_date') }}
)

select
    asset_id,
    days.model,
    days.as_of_date,
    returns.date,
    returns.percent_return / 100 as log_return,
    days.volatility / 100 as volatility,
    days.next_volatility / 100 as next_volatility,
    days.standardized_residual,
    returns.is_simulated
from days
inner join {{ ref('int_volatility_returns_daily') }} as returns using (asset_id, day_number)
order by asset_id, days.model, days.as_of_date, returns.date
