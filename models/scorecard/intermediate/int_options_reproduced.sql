with figure_1 as (
    select * from {{ ref('option_quotes') }}
    where
        underlying = 'SPX' and date = '2014-05-06' and settlement = 'AM' and option_type = 'put'
        and listing = 1 and bid > 0 and adjusted_moneyness is not null
),

results as (
    select
        unnest(['deep_puts', 'kept_puts']) as result,
        date,
        expiry,
        unnest([count_if(adjusted_moneyness <= -2.5), count_if(tail_use = 'kept')])::double as reproduced
    from figure_1
    group by date, expiry
    union all by name
    select
        'adjusted_moneyness' as result,
        date,
        expiry,
        strike,
        adjusted_moneyness as reproduced
    from figure_1
    union all by name
    select
        'implied_volatility' as result,
        date,
        expiry,
        strike,
        implied_volatility as reproduced
    from {{ ref('implied_volatilities') }}
    where underlying = 'SPX' and date = '1996-01-04' and settlement = 'AM'
    union all by name
    select
        'spot' as result,
        date,
        expiry,
        spot as reproduced
    from {{ ref('option_slices') }}
    where underlying = 'SPX' and settlement = 'AM'
    union all by name
    select
        'ltv' as result,
        date,
        ltv as reproduced
    from {{ ref('left_tail_daily') }}
    where underlying = 'SPX'
)

select
    figures.paper,
    figures.exhibit,
    figures.statistic,
    results.reproduced,
    quoted.is_simulated as is_stand_in
from {{ ref('published_options') }} as figures
inner join results
    on
        figures.result = results.result and figures.date = results.date
        and figures.expiry is not distinct from results.expiry and figures.strike is not distinct from results.strike
inner join {{ ref('int_option_days') }} as quoted on figures.date = quoted.date and quoted.underlying = 'SPX'
where results.reproduced is not null
