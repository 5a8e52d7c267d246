{# The root of an OSI symbol, padded or not: SPXW in `SPXW 190517P2700000`. Null for any other text. #}
{% macro option_root(symbol) -%}
    case
        -- Matching the usual form is much quicker than extracting from it.
        when regexp_full_match({{ symbol }}, '[A-Z]+[0-9]{6}[CP][0-9]{8}') then left({{ symbol }}, -15)
        else nullif(regexp_extract(upper({{ symbol }}), '^(?:O:|[.])?([A-Z][A-Z0-9]*?) *[0-9]{6}[CP][0-9]', 1), '')
    end
{%- endmacro %}


{# The underlying of a root or ticker: SPX for SPXW. #}
{% macro option_underlying(root) -%}
    regexp_replace({{ asset_id(root) }}, '^(SPX|NDX|RUT|DJX|VIX|XSP)(?:W|Q|P|PM|AM)$', '\1')
{%- endmacro %}


{# The indices whose own root settles at the open. #}
{% macro settles_at_open(root) -%}
    {{ root }} in ('SPX', 'NDX', 'RUT', 'DJX', 'VIX', 'VIXW', 'MNX', 'RUI', 'XSPAM')
{%- endmacro %}


{# Years in which no dollar interest rate was near 0.2%. #}
{% macro had_high_rates(date) -%}
    (year({{ date }}) < 2008 or year({{ date }}) in (2018, 2019, 2023, 2024))
{%- endmacro %}


{% macro wrong_strike_scale(path) -%}
    error(concat(
        {{ path }}, ' has strikes on another scale than its prices, for ', underlying, ' on ', date,
        '. OptionMetrics'' strikes are times 1000, and no other layout''s are.'
    ))
{%- endmacro %}


{# The straight line through two points, read at x. One point alone, or the same point twice, gives its own y. #}
{% macro between_points(x, low, high) -%}
    coalesce(
        {{ low }}.y + ({{ high }}.y - {{ low }}.y) * ({{ x }} - {{ low }}.x) / nullif({{ high }}.x - {{ low }}.x, 0),
        {{ low }}.y,
        {{ high }}.y
    )
{%- endmacro %}


{# Over a day's slices: `ok` if one within the range is usable, else the obstacle of the one that got furthest. #}
{% macro best_slice_status(is_in_range) -%}
    case
        when bool_or(status = 'market_closed') then 'market_closed'
        when bool_or(status = 'ok' and {{ is_in_range }}) then 'ok'
        when bool_or(status = 'no_atm_volatility' and {{ is_in_range }}) then 'no_atm_volatility'
        when bool_or({{ is_in_range }}) then 'no_forward'
        else 'no_expiry_in_range'
    end
{%- endmacro %}


{# Over a day's terms: the annual volatility whose total variance is linear in time. Null if a term lacks it. #}
{% macro volatility_at_horizon(variance) -%}
    case
        when count({{ variance }}) = count(*) and sum(weight * calendar_days * {{ variance }}) > 0
            then sqrt(sum(weight * calendar_days * {{ variance }}) / sum(weight * calendar_days))
    end
{%- endmacro %}


{# Over a smile: the point of `min` or `max` moneyness among those that meet the condition. #}
{% macro nearest_point(extreme, condition) -%}
    struct_pack(
        x := {{ extreme }}(if({{ condition }}, moneyness, null)),
        y := arg_{{ extreme }}(implied_volatility, if({{ condition }}, moneyness, null))
    )
{%- endmacro %}
