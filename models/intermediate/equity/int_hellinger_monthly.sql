select
    measure_id,
    date_trunc('month', date)::date as month,
    tail_risk,
    pricing_error,
    asset_count,
    status,
    tail_risk_low,
    tail_risk_high
from {{ ref('int_hellinger_windows') }}
where is_month_end
order by measure_id, month
