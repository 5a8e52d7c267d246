-- Rates, macro series and users' measures. A `part` is one series of a data set, or one tenor of a curve.
with observations as (
    select
        'rates' as suite,
        curve || ' curve' as subject,
        tenor_months || ' months' as part,
        date,
        100 * rate as value,
        path,
        is_simulated
    from {{ ref('stg_rates__curves') }}
    union all by name
    select
        if(path ilike 'rates/%', 'rates', 'macro') as suite,
        series_id as subject,
        date,
        value,
        path,
        is_simulated
    from {{ ref('stg_series__observations') }}
    union all by name
    select
        if(dataset = 'fama_bliss', 'rates', 'macro') as suite,
        dataset as subject,
        if(dataset = 'fama_bliss', series || ' years', series) as part,
        date,
        if(dataset = 'fama_bliss', -100 * ln(value / 100) / try_cast(series as integer), value) as value,
        path,
        is_simulated
    from {{ ref('stg_macro__observations') }}
    union all by name
    select
        'measures' as suite,
        measure_id as subject,
        date,
        value,
        path,
        is_simulated
    from {{ ref('stg_measures__values') }}
),

moves as (
    select
        *,
        value - lag(value) over (partition by suite, subject, part order by date) as move
    from observations
    where value is not null
),

months as (
    select
        suite,
        subject,
        part,
        date_trunc('month', date)::date as month,
        min(path) as path,
        bool_or(is_simulated) as is_simulated,
        {{ days_present('date') }} as days,
        min(value) as lowest,
        max(value) as highest,
        max(abs(move)) as largest_move
    from moves
    group by all
),

compared as (
    select
        *,
        month = max(month) over series as is_last,
        count(*) over series as month_count,
        max(highest) over series as highest_ever,
        quantile_cont(lowest, 0.05) over series as usual_low,
        quantile_cont(highest, 0.95) over series as usual_high,
        median(abs(highest)) over (series order by month rows between 12 preceding and 1 preceding) as size_before,
        median(abs(highest)) over (series order by month rows between current row and 11 following) as size_after,
        row_number() over (series order by month) as month_number,
        count(if(largest_move = 0, 1, null)) over (series order by month rows 11 preceding) as unchanged_months
    from months
    window series as (partition by suite, subject, part)
)

select
    suite,
    subject,
    part,
    month,
    path,
    is_simulated,
    days,
    lowest,
    highest,
    largest_move,
    unchanged_months,
    if(is_last, month_count, null) as month_count,
    if(is_last, highest_ever, null) as highest_ever,
    greatest(usual_low - lowest, highest - usual_high, 0) / nullif(usual_high - usual_low, 0) as excursion,
    if(
        month_number between 13 and month_count - 5,
        greatest(size_before, size_after) / nullif(least(size_before, size_after), 0), null
    ) as scale_change
from compared
