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
),

-- Quotes in options/ come first. Without them, the paper's printed prices and the index's close serve.
candidates as (
    select
        results.*,
        quoted.is_simulated as is_stand_in,
        false as is_fallback
    from results
    inner join {{ ref('int_option_days') }} as quoted on results.date = quoted.date and quoted.underlying = 'SPX'
    union all by name
    select
        *,
        false as is_stand_in,
        true as is_fallback
    from {{ ref('est_printed_quotes') }}
    union all by name
    select
        figures.result,
        figures.date,
        figures.expiry,
        prices.close as reproduced,
        prices.is_simulated as is_stand_in,
        true as is_fallback
    from {{ ref('published_options') }} as figures
    inner join {{ ref('stg_prices__closes') }} as prices on figures.date = prices.date and prices.asset_id = 'SPX'
    where figures.result = 'spot'
)

select
    figures.paper,
    figures.exhibit,
    figures.statistic,
    candidates.reproduced,
    candidates.is_stand_in
from {{ ref('published_options') }} as figures
inner join candidates
    on
        figures.result = candidates.result and figures.date = candidates.date
        and figures.expiry is not distinct from candidates.expiry
        and figures.strike is not distinct from candidates.strike
where candidates.reproduced is not null
qualify
    row_number() over (
        partition by figures.paper, figures.exhibit, figures.statistic
        order by candidates.is_stand_in, candidates.is_fallback
    ) = 1
