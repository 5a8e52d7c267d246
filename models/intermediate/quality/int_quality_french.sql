with months as (
    select
        dataset || ' ' || frequency as subject,
        date_trunc('month', date)::date as month,
        min(path) as path,
        bool_or(is_simulated) as is_simulated,
        {{ days_present('date') }} as days,
        max(abs(total_return)) as largest_move,
        {{ largest_move_by('series', 'total_return', 0.5) }} as largest_move_by,
        {{ steady_mean("abs(if(series = 'rf', null, total_return))") }} as mean_move,
        {{ share_of('total_return is null') }} as missing_share
    from {{ ref('stg_french__returns') }}
    where frequency in ('daily', 'weekly', 'monthly')
    group by dataset, frequency, month
)

select
    'french' as suite,
    * exclude (mean_move),
    -- One month of one factor may well be near zero, but not twelve.
    max(mean_move) over (partition by subject order by month rows between 5 preceding and 6 following) as typical_move
from months
