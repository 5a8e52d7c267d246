{# The key is complete and unique, and no number is NaN or infinite. #}
{% test well_formed(model, key) %}
    {% set columns = run_query('describe select * from ' ~ model) if execute else [] %}
    {% set is_flawed %}
        {% for column in key %} {{ column }} is null {{ 'or' if not loop.last }} {% endfor %}
        {% for column in columns if column[1] == 'DOUBLE' %}
            or not isfinite("{{ column[0] | replace('"', '""') }}")
        {% endfor %}
    {% endset %}

    {# Grouping 100 million keys is slow and runs out of memory. So 64 days or months of a key share a group, and each
       sets one bit unless it is flawed. Only a group with fewer bits than rows can fail, and only those are read again. #}
    {% set dated = columns | selectattr(1, 'eq', 'DATE') | map(attribute=0) | select('in', key) | first %}
    {% set place %}
        {% if not dated %} 0
        {% elif dated == 'month' %} (12 * year(month) + month(month))
        {% else %} ({{ dated }} - date '1970-01-01')
        {% endif %}
    {% endset %}
    {% set group %} hash({% for column in key if column != dated %}{{ column }}, {% endfor %}{{ place }} >> 6) {% endset %}
    with suspects as (
        select {{ group }} as key_group
        from {{ model }}
        group by 1
        having count(*) > bit_count(bit_or(if({{ is_flawed }}, 0, 1::ubigint << ({{ place }} & 63)::ubigint)))
    )

    select {{ key | join(', ') }}
    from {{ model }}
    where {{ group }} in (select key_group from suspects)
    group by all
    having count(*) > 1 or bool_or({{ is_flawed }})
{% endtest %}
