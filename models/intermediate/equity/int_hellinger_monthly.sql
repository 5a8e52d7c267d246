select
    measure_id,
    date_trunc('month', date)::date as month,
    tail_risk,
    pricing_error,
    asset_count,
    status
from {{ ref('int_hellinger_windows') }}
order by measure_id, month
