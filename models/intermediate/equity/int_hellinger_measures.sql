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
    -- Loadings of unit length make a position that grows with the number of stocks, and that number varies.
    if(
        specs.basis in ('stocks', 'financial_stocks', 'real_stocks') and specs.scale = 'unit_length',
        'return times the square root of the stock count', 'daily loss'
    ) as unit,
    -- Stocks may have been put in their sectors by codes that were not known at the time.
    specs.basis not in ('financial_stocks', 'real_stocks')
    or false not in (select months.is_real_time from {{ ref('int_financial_cross_sections') }} as months)
        as is_real_time,
    bases.is_simulated,
    specs.measure_id = 'hellinger' as is_headline,
    format(
        'The mean {} at the {:g}% level of {} {} over {} trading days, under {} probabilities.{}{}{}',
        if(specs.statistic = 'var', 'value at risk', 'loss beyond the value at risk'),
        100 * specs.level,
        if(specs.components is null, 'the assets in', specs.components || ' principal components of'),
        replace(specs.basis, '_', ' '),
        specs.window_days,
        if(specs.probabilities = 'objective', 'equal', 'risk-neutral'),
        if(specs.signs = 'both', ' Each component after the first contributes the mean of its two tails.', ''),
        if(specs.averaged_days > 1, ' It is averaged over the last ' || specs.averaged_days || ' days.', ''),
        if(specs.scale = 'per_asset', ' It is divided by the square root of the number of assets.', '')
    ) as description,
    if(specs.components is null, null, '90% sampling band for the expected value of the index') as band
from specs
inner join bases on specs.basis = bases.basis
