with slice_statuses as (
    select
        spec_id,
        underlying,
        date,
        {{ best_slice_status('true') }} as slice_status
    from {{ ref('int_tail_slices') }}
    group by all
),

fits as (
    select * from {{ ref('int_tail_pooled_fits') }}
    union all by name
    select * from {{ ref('int_tail_tenor_fits') }}
),

spec_days as (
    select
        spec_id,
        underlying,
        date,
        specs.side,
        specs.is_main,
        coalesce(fits.pooling, 'daily') as pooling,
        fits.is_paper_pooling,
        coalesce(fits.is_chosen, true) as is_chosen,
        fits.alpha,
        fits.phi,
        coalesce(fits.pair_count, 0) as pair_count,
        coalesce(fits.quote_count, 0) as quote_count,
        {{ tail_theta('specs.jump_deviations', 'quoted.atm_volatility') }} as theta,
        case
            when quoted.horizon_status = 'market_closed' then 'market_closed'
            when slice_statuses.slice_status = 'ok' and fits.spec_id is null then 'tenor_not_bracketed'
            else coalesce(slice_statuses.slice_status, 'no_expiry_in_range')
        end as obstacle
    from {{ ref('int_option_days') }} as quoted
    inner join {{ ref('int_tail_specs') }} as specs on specs.underlyings in ('*', quoted.underlying)
    left join slice_statuses using (spec_id, underlying, date)
    left join fits using (spec_id, underlying, date)
),

judged as (
    select
        *,
        {{ tail_status('obstacle') }} as status
    from spec_days
)

select
    replace(spec_id, '*', {{ underlying_in_id('underlying') }}) as measure_id,
    spec_id,
    is_main,
    is_chosen,
    underlying,
    date,
    side,
    pooling,
    is_paper_pooling,
    if(status = 'ok', alpha, null) as alpha,
    if(status = 'ok', phi, null) as phi,
    theta,
    if(status = 'ok', {{ tail_volatility() }}, null) as tail_volatility,
    if(status = 'ok', phi * exp(-0.1 * alpha) / alpha, null) as jump_intensity,
    1 - exp(-jump_intensity * 5 / 252) as tail_probability,
    pair_count,
    quote_count,
    status
from judged
order by date, underlying, side, spec_id, pooling
