lfrgen_room(null_models PUBLIC lfrgen_model)
