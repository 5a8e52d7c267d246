-- Cboe's indices. Its own history comes before FRED's copy, and both before a file in prices/.
with copies (measure_id, dataset, series, preference) as (
    values
    ('vix', 'fred', 'vix', 1),
    ('vix', 'fred', 'vixcls', 2),
    ('vix', 'prices', 'vix', 3),
    ('cboe_skew', 'fred', 'skew', 1),
    ('cboe_ltv', 'fred', 'ltv', 1)
),

observations as (
    select
        'fred' as dataset,
        lower(series_id) as series,
        date,
        value,
        is_simulated
    from {{ ref('stg_series__observations') }}
    union all
    select
        'prices' as dataset,
        lower(asset_id) as series,
        date,
        close as value,
        is_simulated
    from {{ ref('stg_prices__closes') }}
),

days as (
    select observations.*
    from observations
    semi join copies using (dataset, series)
    where observations.value is not null
    window whole_series as (partition by observations.dataset, observations.series)
    -- A series with one value a month is monthly.
    qualify count(*) over whole_series > count(distinct date_trunc('month', observations.date)) over whole_series
),

both_frequencies as (
    select
        *,
        'daily' as frequency
    from days
    union all by name
    select
        * rename (month as date),
        'monthly' as frequency
    from {{ ref('int_series_monthly') }}
)

select
    copies.measure_id,
    both_frequencies.frequency,
    both_frequencies.date,
    arg_min(both_frequencies.value, copies.preference) as value,
    'ok' as status,
    arg_min(both_frequencies.is_simulated, copies.preference) as is_simulated
from both_frequencies
inner join copies using (dataset, series)
where {{ is_not_a_users('copies.measure_id') }}
group by all
