{# The share of rows of which a condition is true, among those of which it is known. #}
{% macro share_of(condition) -%}
    avg(({{ condition }})::integer)
{%- endmacro %}


{# A mean taken in whole millionths, since a sum of doubles depends on the order in which threads add them. #}
{% macro steady_mean(value) -%}
    avg((if(abs({{ value }}) > 1e6, 1e6 * sign({{ value }}), {{ value }}) * 1e6)::bigint) / 1e6
{%- endmacro %}


{# The days of a month that have a row, as bits. #}
{% macro days_present(date) -%}
    bit_or({{ day_bit(date) }})
{%- endmacro %}


{# The member and day of the largest move, as `AAA on 2020-01-02`. Only moves beyond `floor` are worth the search. #}
{% macro largest_move_by(member, move, floor) -%}
    {%- set is_large = 'abs(' ~ move ~ ') > ' ~ floor -%}
    {#- The filter alone would still spell the text for every row. -#}
    (max((abs({{ move }}), if({{ is_large }}, {{ member }} || ' on ' || date, null))) filter ({{ is_large }}))[2]
{%- endmacro %}


{# The first of some names, and how many more there are. #}
{% macro first_of_many(name) -%}
    min({{ name }}) || if(count(distinct {{ name }}) > 1, ' and ' || count(distinct {{ name }}) - 1 || ' more', '')
{%- endmacro %}


{# A value of the row's `suite` and `statistic`, in the unit in which people speak of it. Limits are shown the same way. #}
{% macro in_its_unit(value) -%}
    case
        when statistic = 'typical_spread' then {{ rounded('10000 * ' ~ value) }} || ' basis points'
        when statistic = 'typical_market_cap' then '$' || {{ rounded(value ~ ' / 1e6') }} || ' million'
        when suite = 'rates' and statistic = 'largest_move' then {{ rounded(value) }} || ' points'
        when suite = 'rates' and statistic in ('lowest', 'highest', 'highest_ever') then {{ rounded(value) }} || '%'
        when
            regexp_matches(statistic, '_share$|^(typical_move|typical_recovery|forward_gap|member_ratio)$')
            or (statistic = 'largest_move' and suite not in ('macro', 'measures'))
            or (statistic in ('lowest', 'highest') and suite = 'options')
            then {{ rounded('100 * ' ~ value) }} || '%'
        else {{ rounded(value) }}
    end
{%- endmacro %}


{% macro rounded(value) -%}
    if(abs({{ value }}) between 1000 and 1e12, format('{:,}', ({{ value }})::bigint), format('{:.4g}', {{ value }}))
{%- endmacro %}
