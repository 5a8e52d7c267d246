select
    'cds' as suite,
    'the pool' as subject,
    date_trunc('month', date)::date as month,
    {{ first_of_many('path') }} as path,
    bool_or(is_simulated) as is_simulated,
    {{ days_present('date') }} as days,
    count(distinct entity_id) as member_count,
    median(spread_5y) as typical_spread,
    median(recovery) as typical_recovery,
    {{ share_of('spread_3y + spread_5y + spread_7y + spread_10y is null') }} as missing_share,
    {{ share_of('is_stale') }} as unchanged_share,
    {{ share_of('is_outlier') }} as extreme_share
from {{ ref('int_cds_curves_daily') }}
where is_in_pool
group by month
