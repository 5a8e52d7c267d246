with daily_specs as (
    select * from {{ ref('hellinger_specs') }}
    where is_daily
)

select
    measure_id,
    'monthly' as frequency,
    month as date,
    tail_risk as value,
    status,
    tail_risk_low as value_low,
    tail_risk_high as value_high
from {{ ref('int_hellinger_monthly') }}

union all

select
    measure_id,
    'daily' as frequency,
    date,
    tail_risk as value,
    status,
    tail_risk_low as value_low,
    tail_risk_high as value_high
from {{ ref('est_hellinger_portfolios') }}
where measure_id in (select daily_specs.measure_id from daily_specs)
