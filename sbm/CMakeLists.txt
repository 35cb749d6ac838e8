lfrgen_room(sbm PUBLIC lfrgen_model)
