with indices (measure_id, name, unit, description) as (
    values
    (
        'vix', 'VIX, from Cboe', 'percent a year',
        'The volatility of the S&P 500 over the next 30 days that its option prices imply.'
    ),
    (
        'cboe_skew', 'SKEW, from Cboe', 'index points',
        '100 less ten times the 30-day skewness that S&P 500 options imply. It rises with the price of a crash.'
    ),
    (
        'cboe_ltv', 'Left tail volatility, from Cboe', 'percent a year',
        'The volatility that short-dated S&P 500 puts attribute to large downward jumps.'
    )
)

select
    indices.*,
    'options' as family,
    'Cboe' as publisher,
    -- Before 2013, the method of LTV pools each day's quotes with those of its whole week.
    indices.measure_id <> 'cboe_ltv' or year(min(published.date)) >= 2013 as is_real_time,
    bool_or(published.is_simulated) as is_simulated,
    true as is_headline
from indices
inner join {{ ref('int_published_measure_values') }} as published using (measure_id)
group by indices.measure_id, indices.name, indices.unit, indices.description
