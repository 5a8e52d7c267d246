{#
    One row for each key. Identical duplicates collapse, and a null yields to a value; values that disagree stop the
    build and name both files. The source needs a `path` column, and the result keeps the first.
#}
{% macro one_row_per(source, keys, values) -%}
    select
        {{ keys | join(', ') }},
        {%- for value in values %}
        case
            when min({{ value }}) <> max({{ value }})
                then error(concat(
                    if(
                        arg_min(path, {{ value }}) = arg_max(path, {{ value }}),
                        'Two rows of ', arg_min(path, {{ value }}) || ' and '
                    ),
                    arg_max(path, {{ value }}), ' disagree on {{ value }} for ',
                    concat_ws(', ', {{ keys | join(', ') }}), ': ', min({{ value }}), ' and ', max({{ value }}),
                    '. Remove or correct one of them.'
                ))
            else min({{ value }})
        end as {{ value }},
        {%- endfor %}
        min(path) as path,
        bool_or({{ is_simulated('path') }}) as is_simulated
    from {{ source }}
    group by {{ keys | join(', ') }}
{%- endmacro %}
