with assets as (
    select
        asset_id,
        bool_or(is_portfolio) as is_portfolio,
        nullif(arg_max(last_status, month), 'ok') as fault
    from {{ ref('int_risk_months') }}
    group by asset_id
),

pairs as (
    select
        assets.*,
        measures.measure_id,
        measures.is_simulated
    from assets
    cross join {{ ref('measures') }} as measures
    where measures.is_headline
),

-- The worst tenth of the months means little until there are 24 of them in all.
averages as (
    select
        asset_id,
        measure_id,
        count(*) filter (is_worst)::integer as worst_month_count,
        avg(total_return order by month) filter (is_worst) as worst_months_return,
        stddev(total_return order by month) filter (is_worst) / sqrt(worst_month_count) as worst_months_standard_error,
        avg(total_return order by month) filter (not is_worst) as other_months_return,
        if(
            count(market_return) filter (is_worst) = worst_month_count,
            avg(market_return order by month) filter (is_worst), null
        ) as worst_months_market_return
    from {{ ref('int_exposure_months') }}
    group by asset_id, measure_id
    having count(*) >= 24
),

samples as (
    select
        asset_id,
        measure_id,
        min(market_id) as market_id,
        min(month) as first_month,
        max(month) as last_month,
        bool_or(is_simulated) as is_simulated
    from {{ ref('int_exposure_months') }}
    group by asset_id, measure_id
)

select
    asset_id,
    measure_id,
    betas.beta,
    betas.standard_error,
    betas.beta / betas.standard_error as t_statistic,
    betas.market_beta,
    betas.market_standard_error,
    betas.total_beta,
    betas.total_standard_error,
    betas.change_deviation,
    coalesce(betas.observation_count, 0) as observation_count,
    averages.* exclude (asset_id, measure_id),  -- noqa: RF02
    samples.market_id,
    samples.first_month,
    samples.last_month,
    pairs.is_portfolio,
    pairs.is_simulated or coalesce(samples.is_simulated, false) as is_simulated,
    coalesce(betas.status, pairs.fault, 'short_sample') as status
from pairs
left join {{ ref('est_tail_exposures') }} as betas using (asset_id, measure_id)
left join averages using (asset_id, measure_id)
left join samples using (asset_id, measure_id)
order by asset_id, measure_id
