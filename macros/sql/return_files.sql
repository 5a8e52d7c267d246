{# The name by which a spec refers to a file of returns: its stem in lower case, without the words that describe it. #}
{% macro dataset_name(stem) -%}
    regexp_replace(
        regexp_replace(lower({{ stem }}), '[ ]', '_', 'g'), '_(daily|weekly|monthly|csv|txt|simulated|percent|pct).*', ''
    )
{%- endmacro %}


{# Whether a row of French's returns is one of the United States factors. #}
{% macro is_us_factor() -%}
    series in ('mkt-rf', 'smb', 'hml', 'rmw', 'cma', 'rf', 'mom')
    and frequency in ('daily', 'monthly')
    and not regexp_matches(dataset, 'developed|global|europe|japan|asia|north_america|emerging')
{%- endmacro %}
