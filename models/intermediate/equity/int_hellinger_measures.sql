with specs as (
    select * from {{ ref('hellinger_specs') }}
),

bases as (
    select
        basis,
        bool_or(is_simulated) as is_simulated
    from {{ ref('int_basis_returns_daily') }}
    group by basis

    union all

    select
        unnest(['stocks', 'financial_stocks', 'real_stocks']) as basis,
        bool_or(is_simulated) as is_simulated
    from {{ ref('int_stock_days') }}
    where is_daily
)

select
    specs.measure_id,
    specs.name,
    'equity' as family,
    'daily loss' as unit,
    -- Stocks may have been put in their sectors by codes that were not known at the time.
    specs.basis not in ('financial_stocks', 'real_stocks')
    or false not in (select months.is_real_time from {{ ref('int_financial_cross_sections') }} as months) as is_real_time,
    bases.is_simulated,
    specs.measure_id = 'hellinger' as is_headline
from specs
inner join bases on specs.basis = bases.basis
