// The part of CoolPropLib.h that fluidtab uses. A test compares it with that header.
#pragma once

namespace fluidtab {

/// The last three arguments of the AbstractState functions take an error's code and its message.
struct CoolPropLibraryFunctions {
    long (*get_param_index)(const char* name);
    long (*get_input_pair_index)(const char* name);
    long (*get_global_param_string)(const char* name, char* text, int size);
    long (*get_fluid_param_string)(const char* fluid, const char* name, char* text, int size);
    long (*AbstractState_factory)(const char* backend, const char* fluids, long*, char*, long);
    void (*AbstractState_free)(long handle, long*, char*, long);
    void (*AbstractState_update)(long handle, long pair, double, double, long*, char*, long);
    double (*AbstractState_keyed_output)(long handle, long key, long*, char*, long);
    double (*AbstractState_first_partial_deriv)(long handle, long of, long by, long constant, long*,
                                                char*, long);
    void (*AbstractState_set_fractions)(long handle, const double*, long count, long*, char*, long);
    void (*AbstractState_specify_phase)(long handle, const char* phase, long*, char*, long);
    void (*AbstractState_unspecify_phase)(long handle, long*, char*, long);
};

}  // namespace fluidtab
