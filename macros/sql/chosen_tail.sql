{# One side of the tail estimates under the setting `tail_pooling`, with trailing means of its two indices. #}
{% macro chosen_tail(side) -%}
    select
        estimates.*,
        if(status = 'ok', avg(tail_volatility) over recent, null) as smoothed_volatility,
        if(status = 'ok', avg(tail_probability) over recent, null) as smoothed_probability
    from {{ ref('int_tail_estimates_daily') }} as estimates
    left join {{ ref('int_trading_days') }} as sessions on estimates.date = sessions.date
    where
        side = '{{ side }}'
        and if({{ setting('tail_pooling') }} = 'paper', is_paper_pooling, pooling = {{ setting('tail_pooling') }})
    window recent as (
        partition by underlying order by session_number
        range ({{ setting('tail_smoothing_days') }} - 1) preceding
    )
{%- endmacro %}
