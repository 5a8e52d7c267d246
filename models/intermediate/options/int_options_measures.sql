with fixed_kinds (kind, name, unit, description) as (
    values
    (
        'ltp_*', 'Left tail probability', 'probability in a week',
        'The risk-neutral chance of a jump down of more than 10% within a week, from deep puts.'
    ),
    (
        'atm_volatility_*', 'At-the-money implied volatility', 'annual volatility',
        'The implied volatility of an option struck at the forward, at 30 days.'
    ),
    (
        'model_free_volatility_*', 'Model-free implied volatility', 'annual volatility',
        'The volatility that all out-of-the-money options imply for the next 30 days, by the formula of VIX.'
    ),
    (
        'skewness_*', 'Risk-neutral skewness', '30-day skewness',
        'The skewness of the 30-day log return that option prices imply.'
    ),
    (
        'variance_premium_*', 'Variance premium', 'annual variance',
        'The model-free implied variance less the realised variance of the last 21 sessions.'
    ),
    (
        'option_shortfall_*', 'Option-implied excess shortfall', '30-day loss',
        'The mean 30-day loss beyond the value at risk, under the state-price density that options imply.'
    )
),

kinds as (
    select * from fixed_kinds
    union all
    select
        spec_id as kind,
        name,
        'percent a year' as unit,
        format(
            'The risk-neutral volatility due to {} beyond {:g} weekly standard deviations, from deep {} {}{}.',
            if(is_call, 'rises', 'falls'),
            jump_deviations,
            if(is_call, 'calls', 'puts'),
            if(tenor_days is null, format('of {} to {}', min_days, max_days), 'at ' || tenor_days) || ' trading days',
            if(len(string_split(weekdays, ' ')) < 5, ' (expiry days: ' || weekdays || ')', '')
        ) as description
    from {{ ref('int_tail_specs') }}
),

simulated_prices as (
    select distinct asset_id from {{ ref('stg_prices__closes') }}
    where is_simulated
),

computed as (
    select
        daily.measure_id,
        daily.kind,
        daily.underlying,
        not bool_or(daily.looks_ahead) as is_real_time,
        bool_or(quoted.is_simulated or (daily.kind = 'variance_premium_*' and simulated_prices.asset_id is not null))
            as is_simulated
    from {{ ref('int_options_daily_values') }} as daily
    inner join {{ ref('int_option_days') }} as quoted using (underlying, date)
    left join simulated_prices on daily.underlying = simulated_prices.asset_id
    group by all
)

select
    case
        when count(*) over same_id = 1 then computed.measure_id
        when min(computed.underlying) over same_id = max(computed.underlying) over same_id
            then error('Two measures have the id ' || computed.measure_id || '. Change it in tail_specs.csv.')
        else error(format(
            'The underlyings {} and {} would share their measures. Spell that ticker one way in options/.',
            min(computed.underlying) over same_id, max(computed.underlying) over same_id
        ))
    end as measure_id,
    kinds.name || ', ' || computed.underlying as name,
    'options' as family,
    kinds.unit,
    computed.is_real_time,
    computed.is_simulated,
    computed.measure_id in ('ltv_spx', 'ltp_spx') as is_headline,
    kinds.description
from computed
inner join kinds on computed.kind = kinds.kind
window same_id as (partition by computed.measure_id)
