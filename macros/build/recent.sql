{#
    In an `incremental_by_month` model, the rows of an input from `months` before the first month that is being rebuilt.
    In a full build the variable is not set, and this gives every row.

        select * from {{ recent(ref('stg_stocks__panel'), months=1) }}
#}
{% macro recent(relation, column='date', months=0) -%}
    (
        select * from {{ relation }}
        where {{ column }} >= coalesce((getvariable('rebuild_from')::date - interval {{ months }} month)::date, '-infinity')
    )
{%- endmacro %}
