{{ config(event_time='date') }}

-- Every underlying and day that has quotes, with its 30-day at-the-money volatility and what its slices allow.
with quoted as (
    select
        underlying,
        date,
        bool_or(is_index) as is_index,
        bool_or(is_simulated) as is_simulated,
        {{ best_slice_status('calendar_days between 7 and 75') }} as horizon_status
    from {{ ref('int_option_slices') }}
    group by all
),

chains as (
    select
        underlying,
        date,
        any_value(horizon_method) as horizon_method,
        {{ volatility_at_horizon('atm_volatility ** 2') }} as chain_volatility,
        {{ volatility_at_horizon('volatility_90 ** 2') }} as volatility_90
    from {{ ref('int_option_terms') }}
    group by all
),

surfaces as (
    select
        underlying,
        date,
        coalesce(avg(value) filter (quantity = 'surface'), avg(value)) as surface_volatility
    from {{ ref('int_option_values') }}
    where quantity in ('surface', 'standardized')
    group by all
)

select
    quoted.*,
    chains.horizon_method,
    chains.volatility_90,
    case
        when quoted.horizon_status = 'market_closed' then null
        when surfaces.surface_volatility is not null then 'surface'
        when chains.chain_volatility is not null then 'chain'
    end as atm_source,
    case atm_source
        when 'surface' then surfaces.surface_volatility
        when 'chain' then chains.chain_volatility
    end as atm_volatility
from quoted
left join chains using (underlying, date)
left join surfaces using (underlying, date)
