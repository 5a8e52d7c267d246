{# α from a list of the steepness between neighbouring quotes. The white paper asks for four pairs. #}
{% macro tail_shape(steepness) -%}
    if(len({{ steepness }}) >= 4, nullif(list_median({{ steepness }}), 0), null)
{%- endmacro %}


{# φ from the columns quotes, alpha and is_call. Put prices go as strike^(1 + α), and call prices as strike^(1 - α). #}
{% macro tail_level() -%}
    {%- set exponent = '(1 + if(is_call, -alpha, alpha))' -%}
    exp(list_median(list_transform(
        quotes, lambda deep: ln(deep['price'] * alpha * abs({{ exponent }})) - {{ exponent }} * deep['log_moneyness']
    )))
{%- endmacro %}


{# The size from which a jump counts: some standard deviations of a week, at the 30-day volatility. #}
{% macro tail_theta(jump_deviations, atm_volatility) -%}
    {{ jump_deviations }} * {{ atm_volatility }} * sqrt(5 / 252)
{%- endmacro %}


{# LTV or RTV in percent a year, from the columns alpha, phi and theta. #}
{% macro tail_volatility() -%}
    100 * sqrt(phi * exp(-alpha * theta) * (alpha * theta * (alpha * theta + 2) + 2) / alpha ** 3)
{%- endmacro %}


{# Whether a fit can be used, from the columns pair_count, quote_count, phi and theta and the status of its slices. #}
{% macro tail_status(slice_status) -%}
    case
        when {{ slice_status }} <> 'ok' then {{ slice_status }}
        when pair_count < 4 then 'too_few_pairs'
        when quote_count = 0 then 'no_deep_quotes'
        when not coalesce(isfinite(phi) and phi > 0, false) then 'degenerate_tail'
        when theta is null then 'no_atm_volatility'
        else 'ok'
    end
{%- endmacro %}


{# One side's main spec, with trailing means of its two indices. #}
{% macro chosen_tail(side) -%}
    select
        estimates.*,
        if(status = 'ok', avg(tail_volatility) over recent, null) as smoothed_volatility,
        if(status = 'ok', avg(tail_probability) over recent, null) as smoothed_probability
    from {{ ref('int_tail_estimates_daily') }} as estimates
    left join {{ ref('int_trading_days') }} as sessions on estimates.date = sessions.date
    where is_main and is_chosen and side = '{{ side }}'
    window recent as (
        partition by underlying order by session_number
        range ({{ setting('tail_smoothing_days') }} - 1) preceding
    )
{%- endmacro %}


{# An underlying as it appears in the ids of its measures. #}
{% macro underlying_in_id(underlying) -%}
    regexp_replace(lower({{ underlying }}), '[^a-z0-9]', '_', 'g')
{%- endmacro %}
