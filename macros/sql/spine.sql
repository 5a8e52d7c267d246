{# The estimates whose YAML declares measures under `meta.measures`. #}
{% macro measure_estimates() %}
    {{ return(['est_kelly_jiang', 'est_catfin', 'int_total_srisk']) }}
{% endmacro %}


{# Each source gives the spine two models: int_<source>_measures and int_<source>_measure_values. #}
{% macro measure_sources() %}
    {% set built_in = ['declared', 'hellinger', 'volatility', 'options', 'credit', 'published', 'user'] %}
    {# The variable once had to list the built-in sources too, and `stocks` was one of them. #}
    {{ return((built_in + var('measure_sources', []) | reject('eq', 'stocks') | list) | unique | list) }}
{% endmacro %}


{# Each source gives the scorecard a seed, published_<source>, and a model, int_<source>_reproduced. #}
{% macro scorecard_sources() %}
    {% set built_in = ['equity', 'options', 'evidence', 'credit', 'volatility'] %}
    {{ return((built_in + var('scorecard_sources', []) | list) | unique | list) }}
{% endmacro %}


{# The measures whose ids are fixed, whether or not the inputs give them. #}
{% macro built_in_measure_ids() -%}
    ['hellinger', 'kelly_jiang', 'catfin', 'ltv_spx', 'ltp_spx', 'long_run_var_spx', 'cat_15_10y', 'cat_25_10y']
{%- endmacro %}


{# Whether no user's measure has this id. A measure that the first release lacked gives way to a user's of its name. #}
{% macro is_not_a_users(measure_id) -%}
    {{ measure_id }} not in (select supplied.measure_id from {{ ref('stg_measures__values') }} as supplied)
{%- endmacro %}


{# Some columns of int_<source>_<part>, from every source. `optional` gives the types of those that a source may lack. #}
{% macro from_measure_sources(part, columns, optional={}) -%}
    {%- set wanted = '^(' ~ (columns + optional | list) | join('|') ~ ')$' -%}
    {%- for source in measure_sources() %}
        {{ 'union all by name' if not loop.first }}
        select columns('{{ wanted }}') from {{ ref('int_' ~ source ~ '_' ~ part) }}
    {%- endfor -%}
    {%- for name, type in optional.items() %}
        union all by name
        select null::{{ type }} as {{ name }} where false
    {%- endfor -%}
{%- endmacro %}


{# Every source's values, with their bands. #}
{% macro all_measure_values() -%}
    {{ from_measure_sources(
        'measure_values',
        ['measure_id', 'frequency', 'date', 'value', 'status'],
        {'value_low': 'double', 'value_high': 'double'}
    ) }}
{%- endmacro %}


{# Each declared measure, with the relation that holds it. dbt has the YAML only once it has parsed the project. #}
{% macro declared_measures() %}
    {% set measures = [] %}
    {% for name in measure_estimates() %}
        {% set relation = ref(name) %}
        {% for node in (graph.nodes.values() if execute else []) if node.name == name %}
            {% set defaults = {
                'relation': relation,
                'frequency': 'monthly' if 'month' in node.columns else 'daily',
                'family': node.config.meta.family,
                'is_real_time': true,
                'is_headline': false,
                'description': none,
                'band': none,
                'status': 'status',
                'low': 'null',
                'high': 'null',
            } %}
            {% for measure in node.config.meta.measures %}
                {% do measures.append(dict(defaults, **measure)) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
    {{ return(measures) }}
{% endmacro %}
