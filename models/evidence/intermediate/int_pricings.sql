with paired as (
    select
        measures.measure_id || '__' || specs.test_id as pricing_id,
        specs.* exclude (measures),  -- noqa: RF02
        measures.measure_id,
        {{ control_ids('specs.controls') }} as control_ids
    from {{ ref('pricing_specs') }} as specs
    inner join {{ ref('measures') }} as measures
        on {{ covers('specs.measures', 'measures.measure_id', 'measures.is_headline') }}
),

-- A control may be a measure too.
marks as (
    select
        paired.pricing_id,
        {{ all_of('measures.is_real_time') }} as is_real_time,
        bool_or(measures.is_simulated) as is_simulated
    from paired
    inner join {{ ref('measures') }} as measures
        on
            paired.measure_id = measures.measure_id
            or list_contains(paired.control_ids, 'measure ' || measures.measure_id)
    group by paired.pricing_id
)

select
    paired.*,
    paired.window_months is not null and marks.is_real_time as is_real_time,
    coalesce(
        marks.is_simulated
        or (select bool_or(factors.is_simulated) from {{ ref('factor_returns_monthly') }} as factors)
        or (
            select bool_or(returns.is_simulated) from {{ ref('int_test_portfolio_returns') }} as returns
            where returns.assets = paired.assets
        )
        or (
            paired.assets = 'stocks'
            and (select bool_or(days.has_simulated_stocks) from {{ ref('int_stock_days') }} as days)
        ),
        false
    ) as is_simulated
from paired
inner join marks on paired.pricing_id = marks.pricing_id
order by paired.pricing_id
