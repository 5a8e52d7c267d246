-- This is a view, so that age is counted on the day of the query and not on the day of the build.
select
    asset_id,
    date,
    horizon_days,
    tail_probability,
    value_at_risk,
    expected_shortfall,
    change,
    percentile,
    observation_count,
    traffic_light,
    {{ age_days('date') }} as age_days,
    age_days > stale_after_days as is_stale,
    stale_after_days,
    is_portfolio,
    is_simulated,
    status
from {{ ref('int_latest_asset_risk') }}
order by asset_id
