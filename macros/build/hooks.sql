{# Check the settings and specs before any work, and load the specs that this command will not: `dbt run` loads none. #}
{% macro start_build() %}
    {% if execute and flags.WHICH in ('run', 'build', 'seed') %}
        {% set nodes = [] %}
        {% for node in graph.nodes.values() if node.resource_type in ('model', 'seed', 'snapshot') %}
            {% set is_checked_seed = node.resource_type == 'seed' and 'load_seed' in node.config['post-hook'] | string %}
            {% do nodes.append({
                'name': node.name,
                'relation': node.schema ~ '.' ~ node.alias,
                'materialized': node.config.materialized,
                'is_selected': node.unique_id in selected_resources,
                'is_described': node.package_name == 'tailhouse' and node.config.persist_docs.get('relation', false),
                'has_indexes': node.config.get('indexes') is not none,
                'seed': tailhouse.describe_seed(node) if is_checked_seed else none,
            }) %}
        {% endfor %}
        {% do tailhouse.call_python(
            'start_build',
            build_id=invocation_id[:8],
            command=flags.WHICH,
            started_at=run_started_at | string,
            project=invocation_args_dict.project_dir,
            arguments=toyaml(invocation_args_dict.get('vars') or {}),
            given=tailhouse.given_variables(tailhouse.call_python('setting_names')),
            nodes=nodes,
        ) %}
    {% endif %}
{% endmacro %}


{# Record what was built and how, and print the summary. #}
{% macro finish_build(results) %}
    {% if execute and flags.WHICH in ('run', 'build') %}
        {% set built = [] %}
        {% for result in results if result.status == 'success' and result.node.resource_type == 'model' %}
            {% set node, parents = result.node, [] %}
            {% for parent in tailhouse.parents_of(node) %}
                {% do parents.append(parent.schema ~ '.' ~ (parent.alias or parent.identifier)) %}
            {% endfor %}
            {% do built.append({
                'model': node.schema ~ '.' ~ node.alias,
                'parents': parents,
                'compiled_sql': node.compiled_code if node.language == 'sql' else none,
                'needs': node.config.meta.get('needs'),
            }) %}
        {% endfor %}
        {% set nodes = graph.nodes.values() | selectattr('config.materialized', 'ne', 'ephemeral') | list %}
        {% set ending = tailhouse.call_python(
            'finish_build',
            started_at=run_started_at | string,
            succeeded=not results | selectattr('status', 'in', ['error', 'fail']) | list,
            built=built,
            model_count=nodes | selectattr('resource_type', 'eq', 'model') | list | length,
            seeds=nodes | selectattr('resource_type', 'eq', 'seed') | map(attribute='name') | list,
            prints=invocation_args_dict.get('print', true),
        ) %}
        {% if ending.summary %}
            {% do print(ending.summary ~ '\n\nWarehouse: ' ~ target.path ~ '\n') %}
        {% endif %}
        {% for warning in ending.warnings %}
            {% do exceptions.warn(warning) %}
        {% endfor %}
    {% endif %}
{% endmacro %}


{# The post-hook of a spec seed. It replaces what dbt loaded with the checked, typed rows, the user's own included. #}
{% macro load_seed() %}
    {{ return(
        tailhouse.call_python('seed_as_sql', seed=tailhouse.describe_seed(model), project=invocation_args_dict.project_dir)
        if execute else ''
    ) }}
{% endmacro %}


{# dbt's cached parse keeps a seed's old `root_path` after a project is moved, so the folder is found afresh. #}
{% macro describe_seed(node) %}
    {% set package = '' if node.package_name == project_name else '/dbt_packages/' ~ node.package_name %}
    {{ return({
        'name': node.name,
        'schema': node.schema,
        'alias': node.alias,
        'root': invocation_args_dict.project_dir ~ package,
        'path': node.original_file_path,
        'columns': node.columns,
        'meta': node.config.meta,
    }) }}
{% endmacro %}
