with forecasts as (
    select * from {{ ref('est_var_forecasts') }}
),

outcomes as (
    {{ with_realized_loss('forecasts') }}
)

select
    asset_id,
    model,
    innovations,
    horizon_days,
    tail_probability,
    date_trunc('month', as_of_date)::date as month,
    value_at_risk,
    value_at_risk_error,
    expected_shortfall,
    realized_date,
    realized_loss,
    realized_loss > value_at_risk as is_breach,
    observation_count,
    is_simulated,
    status
from outcomes
order by all
