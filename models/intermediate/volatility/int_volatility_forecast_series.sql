-- Each series of forecasts whose outcomes are known, in order.
select
    asset_id,
    model,
    innovations,
    horizon_days,
    tail_probability,
    min(month) filter (where is_breach is not null) as first_month,
    max(month) filter (where is_breach is not null) as last_month,
    list(is_breach order by month) filter (where is_breach is not null) as breaches,
    list(observation_count order by month) filter (where is_breach is not null) as origins,
    bool_or(is_simulated) as is_simulated
from {{ ref('int_var_forecasts_monthly') }}
group by all
