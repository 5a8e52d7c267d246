select
    measure_id,
    'monthly' as frequency,
    month as date,
    tail_risk as value,
    status
from {{ ref('int_hellinger_monthly') }}

union all

select
    measure_id,
    'daily' as frequency,
    date,
    tail_risk as value,
    status
from {{ ref('est_hellinger_daily') }}
