-- The shortest horizon is a day, or a month for monthly data.
with history as (
    select * from {{ ref('risk_daily') }}
    where tail_probability = 0.01 and horizon_days in (1, 21)
),

horizons as (
    select
        asset_id,
        coalesce(min(horizon_days) filter (value_at_risk is not null), min(horizon_days)) as horizon_days
    from history
    group by asset_id
),

shortest as (
    select history.* from history
    semi join horizons using (asset_id, horizon_days)
),

latest as (
    select unnest(arg_max(shortest, date))  -- noqa: AL03
    from shortest
    group by asset_id
),

ranks as (
    select
        latest.asset_id,
        count(*)::integer as observation_count,
        {{ percentile(
            'count(*) filter (shortest.value_at_risk < latest.value_at_risk)',
            'count(*) filter (shortest.value_at_risk <= latest.value_at_risk)',
            'count(*)'
        ) }} as percentile,
        arg_max(shortest.value_at_risk, shortest.date) filter (shortest.date < latest.date) as previous_value
    from latest
    inner join shortest on latest.asset_id = shortest.asset_id
    where shortest.value_at_risk is not null and latest.value_at_risk is not null
    group by latest.asset_id
)

select
    latest.*,
    latest.value_at_risk - ranks.previous_value as change,
    ranks.percentile,
    coalesce(ranks.observation_count, 0) as observation_count,
    backtests.traffic_light,
    {{ stale_after_days('latest.asset_id', 'if(latest.horizon_days = 1, 1, 31)') }} as stale_after_days
from latest
left join ranks on latest.asset_id = ranks.asset_id
left join {{ ref('risk_backtests') }} as backtests
    on
        latest.asset_id = backtests.asset_id
        and latest.horizon_days = backtests.horizon_days
        and latest.tail_probability = backtests.tail_probability
