with month_ends as (
    select
        asset_id,
        as_of_date,
        forecasts.value_at_risk,
        forecasts.value_at_risk_low,
        forecasts.value_at_risk_high,
        forecasts.status,
        samples.is_simulated,
        min(as_of_date) filter (where forecasts.status = 'ok') over (partition by asset_id) as first_fit_date
    from {{ ref('est_var_forecasts') }} as forecasts
    inner join {{ ref('int_volatility_samples') }} as samples using (asset_id, as_of_date)
    where
        forecasts.model = 'tarch' and forecasts.innovations = 'bootstrap'
        and forecasts.horizon_days = 252 and forecasts.tail_probability = 0.01
),

-- The days between month ends keep the last fit, and its band's proportions in log returns.
days as (
    select
        risk.asset_id,
        risk.date,
        if(month_ends.status = 'ok', risk.value_at_risk, null) as value,
        if(month_ends.status = 'ok', risk.status, month_ends.status) as status,
        {%- for end in ['low', 'high'] %}
            1 - pow(1 - value, ln(1 - month_ends.value_at_risk_{{ end }}) / ln(1 - month_ends.value_at_risk))
                as value_{{ end }},
        {%- endfor %}
        risk.is_simulated
    from {{ ref('est_asset_risk') }} as risk
    asof inner join month_ends on risk.asset_id = month_ends.asset_id and risk.date >= month_ends.as_of_date
    where
        risk.horizon_days = 252 and risk.tail_probability = 0.01
        and not risk.has_drift
        and risk.date >= month_ends.first_fit_date
),

both_frequencies as (
    select
        asset_id,
        'monthly' as frequency,
        date_trunc('month', as_of_date)::date as date,
        value_at_risk as value,
        status,
        value_at_risk_low as value_low,
        value_at_risk_high as value_high,
        is_simulated
    from month_ends
    union all by name
    select
        *,
        'daily' as frequency
    from days
)

select
    'long_run_var_' || trim(regexp_replace(lower(asset_id), '[^a-z0-9]+', '_', 'g'), '_') as measure_id,
    *
from both_frequencies
order by measure_id, frequency, date
