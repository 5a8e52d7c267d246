-- Every credit measure's daily values, each with its description.
with surface as (
    select
        *,
        replace(format('{:g}', 100 * loss_threshold), '.', '_') as percent
    from {{ ref('int_cat_surface_daily') }}
),

factors as (
    select
        date,
        status,
        replace(format('{:g}', 100 * loss_threshold), '.', '_') as percent,
        unnest(['level', 'slope', 'curvature']) as factor,
        unnest([level_factor, slope_factor, curvature_factor]) as value
    from {{ ref('int_cat_term_structure_daily') }}
    where loss_threshold in (select components.loss_threshold from {{ ref('est_cat_components') }} as components)
)

select
    format('cat_{}_{}y', percent, horizon_years) as measure_id,
    format('CAT {:g} at {} years', 100 * loss_threshold, horizon_years) as name,
    format(
        'The risk-neutral probability that more than {:g}% of the pool''s firms default within {} years.',
        100 * loss_threshold, horizon_years
    ) as description,
    'The range over the parameters that the quotes cannot tell apart' as band,
    'probability' as unit,
    true as uses_parameters,
    date,
    probability as value,
    probability_low as value_low,
    probability_high as value_high,
    status
from surface

union all by name

select
    format('cat_{}_{}', percent, factor) as measure_id,
    format('CAT {} term structure: {} factor', replace(percent, '_', '.'), factor) as name,
    format(
        'The principal component that describes the {} of CAT {} across horizons.', factor, replace(percent, '_', '.')
    ) as description,
    'score' as unit,
    true as uses_parameters,
    date,
    value,
    status
from factors

union all by name

select
    unnest(['cds_frailty_belief', 'cds_extreme_belief', 'cds_level', 'cds_slope']) as measure_id,
    unnest([
        'Belief that the economy is frail', 'Belief that frailty is extreme',
        'Average firm''s 5-year CDS spread', 'Average firm''s 10-year less 3-year CDS spread'
    ]) as name,
    unnest([
        'The probability, as priced in CDS spreads, that the economy is in its frail state now.',
        'The probability, as priced in CDS spreads, that the frail state is extreme and not moderate.',
        'The five-year CDS spread of a firm whose survival is the mean of the pool''s.',
        'The ten-year less the three-year CDS spread of a firm whose survival is the mean of the pool''s.'
    ]) as description,
    unnest(['probability', 'probability', 'yearly spread', 'yearly spread']) as unit,
    unnest([true, true, false, false]) as uses_parameters,
    date,
    unnest([frailty_probability, extreme_probability, curve_level, curve_slope]) as value,
    if(uses_parameters or value is null, status, 'ok') as status
from {{ ref('int_cds_beliefs_daily') }}
