select
    measure_id,
    'One-year 1% value at risk of ' || if(asset_id = 'SPX', 'the S&P 500', asset_id) as name,
    'volatility' as family,
    'one-year loss' as unit,
    true as is_real_time,
    bool_or(is_simulated) as is_simulated,
    asset_id = 'SPX' as is_headline,
    'The share of its price that ' || if(asset_id = 'SPX', 'the S&P 500', asset_id)
    || ' loses over the next year in the worst 1% of cases, simulated from its volatility with no drift.'
        as description,
    '90% confidence band for the error in the fitted model and in the simulation' as band
from {{ ref('int_volatility_measure_values') }}
group by measure_id, asset_id
