with prices as (
    select
        results.*,
        tests.assets = 'stocks'
        and {{ has_survivor_months('results.first_month', 'results.last_month') }} as is_survivors_only
    from {{ ref('est_risk_prices') }} as results
    inner join {{ ref('int_pricings') }} as tests on results.pricing_id = tests.pricing_id
)

select
    prices.pricing_id,
    prices.term,
    pricings.measure_id,
    pricings.test_id,
    pricings.assets,
    prices.first_month,
    prices.last_month,
    prices.estimate,
    prices.t_statistic,
    prices.unadjusted_t_statistic,
    prices.p_value,
    prices.observation_count,
    prices.mean_asset_count,
    prices.is_survivors_only,
    pricings.is_real_time and not prices.is_survivors_only as is_real_time,
    pricings.is_simulated,
    prices.status
from prices
inner join {{ ref('int_pricings') }} as pricings on prices.pricing_id = pricings.pricing_id
order by prices.pricing_id, prices.term
