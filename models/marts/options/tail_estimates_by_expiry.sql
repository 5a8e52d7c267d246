with slices as (
    select
        underlying,
        date,
        specs.side,
        expiry,
        settlement,
        members.trading_days,
        members.status as slice_status,
        fits.alpha,
        fits.phi,
        coalesce(fits.pair_count, 0) as pair_count,
        coalesce(fits.quote_count, 0) as quote_count,
        {{ tail_theta('specs.jump_deviations', 'quoted.atm_volatility') }} as theta
    from {{ ref('int_tail_slices') }} as members
    left join {{ ref('int_tail_slice_fits') }} as fits using (underlying, date, expiry, settlement, is_call, threshold)
    inner join {{ ref('int_option_days') }} as quoted using (underlying, date)
    inner join {{ ref('int_tail_specs') }} as specs on members.spec_id = specs.spec_id
    where specs.is_main
),

judged as (
    select
        *,
        {{ tail_status('slice_status') }} as status
    from slices
)

select
    underlying,
    date,
    side,
    expiry,
    settlement,
    trading_days,
    if(status = 'ok', alpha, null) as alpha,
    if(status = 'ok', phi, null) as phi,
    theta,
    if(status = 'ok', {{ tail_volatility() }}, null) as tail_volatility,
    pair_count,
    quote_count,
    status
from judged
order by date, underlying, side, expiry, settlement
