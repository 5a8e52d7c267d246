-- α and ln φ, interpolated in trading days between the nearest expiries on each side of a spec's tenor.
with expiries as (
    select
        slices.spec_id,
        underlying,
        date,
        slices.trading_days - specs.tenor_days as days_beyond,
        fits.alpha,
        fits.phi,
        fits.pair_count,
        fits.quote_count
    from {{ ref('int_tail_slices') }} as slices
    inner join {{ ref('int_tail_slice_fits') }} as fits using (underlying, date, expiry, settlement, is_call, threshold)
    inner join {{ ref('int_tail_specs') }} as specs on slices.spec_id = specs.spec_id
    where specs.tenor_days is not null and isfinite(fits.phi) and fits.phi > 0
    -- Of two contracts with one expiry, the standard one is taken, as for the 30-day volatility.
    qualify row_number() over (
        partition by slices.spec_id, underlying, date, days_beyond > 0 order by abs(days_beyond), settlement
    ) = 1
),

weighted as (
    select
        *,
        case
            when bool_or(days_beyond = 0) over same_day then (days_beyond = 0)::double
            when count(*) over same_day = 2 then 1 - abs(days_beyond) / sum(abs(days_beyond)) over same_day
        end as weight
    from expiries
    window same_day as (partition by spec_id, underlying, date)
)

select
    spec_id,
    underlying,
    date,
    sum(weight * alpha) as alpha,
    exp(sum(weight * ln(phi))) as phi,
    sum(pair_count)::integer as pair_count,
    sum(quote_count)::integer as quote_count
from weighted
where weight > 0
group by all
