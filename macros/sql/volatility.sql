{# A in Engle's eq. 31: the fall in price for each unit of news about variance. #}
{% macro feedback_coefficient(risk_aversion, persistence, discount_factor) -%}
    {{ risk_aversion }} * {{ discount_factor }} / (1 - {{ persistence }} * {{ discount_factor }})
{%- endmacro %}


{# An aggregate summed by date, so that threads cannot change its last digit. Null where it is undefined. #}
{% macro in_date_order(aggregate, arguments) -%}
    nullif({{ aggregate }}({{ arguments }} order by date), 'nan'::double)
{%- endmacro %}


{# Rows with an asset_id, as_of_date and horizon_days, beside what the price then did, if it is known without a gap. #}
{% macro with_realized_loss(source) -%}
    select
        {{ source }}.*,
        samples.observation_count,
        samples.is_simulated,
        later.date as realized_date,
        1 - later.price / origin.price as realized_loss
    from {{ source }}
    inner join {{ ref('int_volatility_samples') }} as samples using (asset_id, as_of_date)
    left join {{ ref('int_volatility_returns_daily') }} as origin
        on samples.asset_id = origin.asset_id and if(samples.status = 'ok', samples.last_date, null) = origin.date
    left join {{ ref('int_volatility_returns_daily') }} as later
        on
            origin.asset_id = later.asset_id
            and origin.day_number + {{ source }}.horizon_days = later.day_number
            and origin.gap_count = later.gap_count
{%- endmacro %}


{# Such a price is inverted, since the paper's returns are on dollars per unit of currency. #}
{% macro quotes_currency_per_dollar(asset_id) -%}
    regexp_full_match({{ asset_id }}, 'DEX[A-Z]{2}US|(USD)?[A-Z]{3}=X')
{%- endmacro %}
