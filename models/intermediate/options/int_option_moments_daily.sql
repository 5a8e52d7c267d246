with terms as (
    select
        chosen.*,
        strips.model_free_volatility,
        strips.variance,
        strips.skewness,
        strips.kurtosis,
        -- A strip that stops short of the tails would understate every moment.
        ln(strips.lowest_strike / chosen.forward) <= -2 * chosen.atm_deviation
        and ln(strips.highest_strike / chosen.forward) >= chosen.atm_deviation as is_wide
    from {{ ref('int_option_terms') }} as chosen
    left join {{ ref('est_option_moments') }} as strips using (underlying, date, expiry)
),

moments as (
    select
        underlying,
        date,
        {{ volatility_at_horizon('model_free_volatility ** 2') }} as model_free_volatility,
        {{ volatility_at_horizon('variance * 365 / calendar_days') }} ** 2 * 30 / 365 as variance,
        sum(weight * skewness) as skewness,
        sum(weight * kurtosis) as kurtosis
    from terms
    group by all
    having bool_and(coalesce(is_wide, false))
),

usable as (
    select * from moments
    where model_free_volatility + variance is not null
)

select
    underlying,
    date,
    quoted.atm_volatility,
    quoted.atm_source,
    quoted.volatility_90,
    usable.model_free_volatility,
    usable.variance,
    usable.skewness * usable.variance ** 1.5 as third_moment,
    usable.skewness,
    usable.kurtosis,
    realized.realized_variance,
    usable.model_free_volatility ** 2 - realized.realized_variance as variance_premium,
    quoted.horizon_method,
    case
        when quoted.horizon_status <> 'ok' then quoted.horizon_status
        when quoted.atm_volatility is null then 'no_atm_volatility'
        when usable.model_free_volatility is null then 'too_few_strikes'
        else 'ok'
    end as status
from {{ ref('int_option_days') }} as quoted
left join usable using (underlying, date)
left join {{ ref('int_option_realized_variances') }} as realized using (underlying, date)
order by date, underlying
