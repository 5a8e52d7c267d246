{{ config(materialized='cached_view') }}

-- Every option measure by underlying and day. Its `kind` is its measure_id with a * for the underlying.
with tails as (
    select * from {{ ref('int_left_tail_daily') }}
),

moments as (
    select * from {{ ref('int_option_moments_daily') }}
),

stacked (kind, underlying, date, value, status, looks_ahead) as (
    select
        spec_id as kind,
        underlying,
        date,
        tail_volatility,
        status,
        pooling = 'weekly' as looks_ahead
    from {{ ref('int_tail_estimates_daily') }}
    where is_chosen
    union all
    select
        'ltp_*' as kind,
        underlying,
        date,
        ltp,
        status,
        pooling = 'weekly' as looks_ahead
    from tails
    union all
    {%- for stem in ['atm_volatility', 'model_free_volatility', 'skewness', 'variance_premium'] %}
        select
            '{{ stem }}_*' as kind,
            underlying,
            date,
            {{ stem }},
            if(status = 'ok', 'no_realized_variance', status) as status,
            false as looks_ahead
        from moments
        union all
    {%- endfor %}
    select
        'option_shortfall_*' as kind,
        underlying,
        date,
        excess_shortfall,
        status,
        false as looks_ahead
    from {{ ref('int_state_price_risk_daily') }}
)

select
    replace(kind, '*', {{ underlying_in_id('underlying') }}) as measure_id,
    kind,
    underlying,
    date,
    value,
    if(value is null, status, 'ok') as status,
    looks_ahead
from stacked
