with portfolio_sets as (
    select
        assets,
        bool_or(is_simulated)
        or (select bool_or(factors.is_simulated) from {{ ref('factor_returns_monthly') }} as factors) as is_simulated
    from {{ ref('int_test_portfolio_returns') }}
    group by assets
)

select
    tests.assets_id,
    tests.factor_model,
    coalesce(tests.measure_id, sorts.measure_id) as measure_id,
    coalesce(pricings.assets, portfolio_sets.assets, 'stocks') as assets,
    tests.first_month,
    tests.last_month,
    tests.f_statistic,
    tests.p_value,
    tests.mean_absolute_alpha,
    tests.asset_count,
    tests.observation_count,
    coalesce(sorts.is_thin, false) as is_thin,
    coalesce(sorts.is_survivors_only, false) as is_survivors_only,
    if(portfolio_sets.assets is null, coalesce(sorts.is_real_time, pricings.is_real_time), true) as is_real_time,
    coalesce(sorts.is_simulated, pricings.is_simulated, portfolio_sets.is_simulated, false) as is_simulated,
    if(tests.status <> 'ok' and sorts.status <> 'ok', sorts.status, tests.status) as status
from {{ ref('est_grs_tests') }} as tests
left join {{ ref('sorts') }} as sorts on tests.assets_id = sorts.sort_id
left join {{ ref('int_pricings') }} as pricings
    on tests.assets_id = pricings.pricing_id and tests.measure_id is not null
left join portfolio_sets on tests.assets_id = portfolio_sets.assets
order by tests.assets_id, tests.factor_model
