{{ config(materialized='cached_view') }}

-- Every option measure by underlying and day. `stem` and the underlying make its measure_id.
with tails as (
    select * from {{ ref('int_left_tail_daily') }}
),

moments as (
    select * from {{ ref('int_option_moments_daily') }}
),

stacked (stem, underlying, date, value, status, looks_ahead) as (
    {%- for stem in ['ltv', 'ltp'] %}
        select
            '{{ stem }}' as stem,
            underlying,
            date,
            {{ stem }},
            status,
            pooling = 'weekly' as looks_ahead
        from tails
        union all
    {%- endfor %}
    {%- for stem in ['atm_volatility', 'model_free_volatility', 'skewness', 'variance_premium'] %}
        select
            '{{ stem }}' as stem,
            underlying,
            date,
            {{ stem }},
            if(status = 'ok', 'no_realized_variance', status) as status,
            false as looks_ahead
        from moments
        union all
    {%- endfor %}
    select
        'rtv' as stem,
        underlying,
        date,
        rtv,
        status,
        pooling = 'weekly' as looks_ahead
    from {{ ref('int_right_tail_daily') }}
    union all
    select
        'ltv_trailing' as stem,
        underlying,
        date,
        tail_volatility,
        status,
        false as looks_ahead
    from {{ ref('int_tail_estimates_daily') }}
    where side = 'left' and pooling = 'trailing'
    union all
    select
        'option_shortfall' as stem,
        underlying,
        date,
        excess_shortfall,
        status,
        false as looks_ahead
    from {{ ref('int_state_price_risk_daily') }}
)

select
    stem || '_' || regexp_replace(lower(underlying), '[^a-z0-9]', '_', 'g') as measure_id,
    stem,
    underlying,
    date,
    value,
    if(value is null, status, 'ok') as status,
    looks_ahead
from stacked
